import { spawn } from "node:child_process";

/** Where there is no browser to open, the printed address is the result. */
export function openInBrowser(address: string): void {
  const { BROWSER, DISPLAY, WAYLAND_DISPLAY } = process.env;
  const openers: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer.exe" };
  const opener = BROWSER || (openers[process.platform] ?? ((DISPLAY || WAYLAND_DISPLAY) && "xdg-open"));
  if (!opener) return;
  spawn(opener, [address], { detached: true, stdio: "ignore" })
    .on("error", () => {})
    .unref();
}
