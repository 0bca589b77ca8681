/** The data that was put into the page. */
export function pageData<T>(): T {
  return JSON.parse(document.getElementById("artefact")?.textContent ?? "") as T;
}

export function themeColour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

/** Lets the browser draw and take input before work goes on. */
export function letPageRespond(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}

export function download(blob: Blob, name: string): void {
  const anchor = document.createElement("a");
  anchor.href = URL.createObjectURL(blob);
  anchor.download = name;
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
}

export async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // Sandboxed frames have no clipboard API, but may still run the old command.
    const fill = (event: ClipboardEvent) => {
      event.clipboardData?.setData("text/plain", text);
      event.preventDefault();
    };
    document.addEventListener("copy", fill, { once: true });
    return document.execCommand("copy");
  }
}

/** Whether a key was pressed in a control that has its own use for keys. */
export function isTyping({ target }: KeyboardEvent): boolean {
  return (
    target instanceof Element && target.matches("input:not([type=checkbox], [type=color]), textarea, select")
  );
}
