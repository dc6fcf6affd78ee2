import type { Environment } from "../call/context.ts";
import { findInstalled, type Installable } from "../commands/find.ts";

export const HOW_TO_GET_LIBREOFFICE =
  "Install LibreOffice (on Debian: apt install libreoffice-writer), or set PLUMBLINE_LIBREOFFICE to the path of soffice.";

const LIBREOFFICE: Installable = {
  setting: "PLUMBLINE_LIBREOFFICE",
  names: ["soffice", "libreoffice", "soffice.com"],
  mac: ["LibreOffice.app/Contents/MacOS/soffice"],
  windows: ["LibreOffice/program/soffice.com"],
  errorCode: "no_libreoffice",
  howToGet: HOW_TO_GET_LIBREOFFICE,
};

export const findLibreOffice = (env: Environment): string | undefined => findInstalled(LIBREOFFICE, env);
