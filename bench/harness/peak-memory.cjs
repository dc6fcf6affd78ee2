// Preloaded into a measured process. maxRSS would count the parent's pages at the fork, so Linux's own peak goes first.
const { existsSync, readFileSync, writeFileSync } = require("node:fs");

process.on("exit", () => {
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  const kilobytes = /VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS;
  writeFileSync(process.env.PEAK_MEMORY_FILE, String(kilobytes));
});
