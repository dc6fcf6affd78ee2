import { lookup } from "node:dns/promises";
import { existsSync } from "node:fs";
import { BlockList, isIP } from "node:net";
import { fileURLToPath, pathToFileURL } from "node:url";
import { Failure } from "../errors/failure.ts";
import { fileSize } from "../text/read.ts";
import { isInside, resolveLinks } from "../workspace/paths.ts";
import type { Workspace } from "../workspace/workspace.ts";

// Cloud machines hand out their credentials at these addresses.
const LINK_LOCAL = new BlockList();
LINK_LOCAL.addSubnet("169.254.0.0", 16, "ipv4");
LINK_LOCAL.addSubnet("fe80::", 10, "ipv6");
LINK_LOCAL.addSubnet("64:ff9b::169.254.0.0", 112, "ipv6");
LINK_LOCAL.addSubnet("fd00:ec2::", 32, "ipv6");

const SERVER_WITHOUT_SCHEME = /^(localhost|(\d+\.){3}\d+|\[[\da-f:]+\]|[\w.-]+(?=:\d))(:\d+)?([/?#]|$)/i;

export interface UrlScope {
  /** The real paths of the folders whose files may be opened. */
  folders: readonly string[];
  addressesOf?(host: string): Promise<string[]>;
}

/** A name that does not resolve here is left to the browser, which reports it or goes through a proxy. */
async function lookUp(host: string): Promise<string[]> {
  const found = await lookup(host, { all: true }).catch(() => []);
  return found.map(({ address }) => address);
}

function isFileIn(folders: readonly string[], url: URL): boolean {
  try {
    // Even looking at a path on another host would connect to it.
    if (url.host !== "") return false;
    const path = resolveLinks(fileURLToPath(url));
    return folders.some((folder) => isInside(folder, path));
  } catch {
    return false;
  }
}

/** Why a URL must not be opened, or undefined if it may be. Every request of the browser passes through here. */
export async function whyRefused(
  text: string,
  { folders, addressesOf = lookUp }: UrlScope,
): Promise<string | undefined> {
  const url = URL.parse(text);
  if (!url) return "it is not a URL";
  if (url.protocol === "file:") return isFileIn(folders, url) ? undefined : "it is a file outside the workspace";
  if (url.protocol !== "http:" && url.protocol !== "https:")
    return "only http, https and files in the workspace are opened";
  const host = url.hostname.replace(/^\[|\]$/g, "");
  const addresses = isIP(host) ? [host] : await addressesOf(host);
  const refused = addresses.find((address) => LINK_LOCAL.check(address, isIP(address) === 6 ? "ipv6" : "ipv4"));
  return refused && `${refused} is a link-local address`;
}

/** The URL behind an argument, which may also be `localhost:3000` or a path, with a query or a fragment. */
export function urlOf(source: string, workspace: Workspace): URL {
  const isServer = SERVER_WITHOUT_SCHEME.test(source);
  // One letter before a colon is a Windows drive.
  if (isServer || /^[a-z][a-z\d+.-]+:/i.test(source)) {
    const url = URL.parse(isServer ? `http://${source}` : source);
    if (!url) throw new Failure("invalid_argument", `Expected a URL or a path, got ${JSON.stringify(source)}.`);
    if (url.protocol !== "file:" || url.host !== "") return url;
    return fileUrl(fileURLToPath(url), url.search + url.hash, workspace);
  }
  const suffixAt = source.search(/[?#]/);
  if (suffixAt <= 0 || existsSync(workspace.readPath(source))) return fileUrl(source, "", workspace);
  return fileUrl(source.slice(0, suffixAt), source.slice(suffixAt), workspace);
}

function fileUrl(name: string, suffix: string, workspace: Workspace): URL {
  const path = workspace.readPath(name);
  fileSize(path, name);
  return new URL(pathToFileURL(path).href + suffix);
}
