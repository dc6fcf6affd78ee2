const URL_START = /^\s*[a-z][a-z\d+.-]{0,20}:\/\//i;

export const isUrl = (text: string): boolean => URL_START.test(text);

/** The host of a URL, or of `host/path` or `user@host:path`, as a resolver would see it. */
export function hostOf(address: string): string | undefined {
  if (/^\s*file:/i.test(address)) return undefined;
  const rest = isUrl(address)
    ? address.replace(URL_START, "")
    : address.replace(/^https?:/i, "").replace(/^([^/:[]+):(?!\d+(\/|$))(?![^/]*@).*/s, "$1");
  // Only a web scheme makes URL normalise case, other scripts and numeric addresses.
  const url = `http://${rest}`;
  return URL.canParse(url) ? new URL(url).hostname.replace(/\.+$|^\[|\]$/g, "") : undefined;
}
