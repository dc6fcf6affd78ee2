import type { Environment } from "../call/context.ts";
import { findInstalled, type Installable } from "../commands/find.ts";

export const HOW_TO_GET_A_BROWSER =
  "Install Chrome, Edge or Chromium (on Debian: apt install chromium), or set PLUMBLINE_BROWSER to its path.";

const BROWSER: Installable = {
  setting: "PLUMBLINE_BROWSER",
  names: ["google-chrome", "google-chrome-stable", "chromium", "chromium-browser", "microsoft-edge", "chrome.exe"],
  mac: ["Google Chrome", "Microsoft Edge", "Chromium"].map((name) => `${name}.app/Contents/MacOS/${name}`),
  windows: [
    "Google/Chrome/Application/chrome.exe",
    "Microsoft/Edge/Application/msedge.exe",
    "Chromium/Application/chrome.exe",
  ],
  errorCode: "no_browser",
  howToGet: HOW_TO_GET_A_BROWSER,
};

export const findBrowser = (env: Environment): string | undefined => findInstalled(BROWSER, env);
