import { escapeHtml, escapeJson } from "./escape.js";

/** What goes into a page that was built from page/page.html. */
export interface PageContent {
  readonly theme: "arrows_default" | "sand_talk" | "system";
  readonly title: string;
  readonly data: unknown;
}

export function fillPage(page: string, { theme, title, data }: PageContent): string {
  const slots: Record<string, string> = { theme, title: escapeHtml(title), artefact: escapeJson(data) };
  // One pass, so that users' text is never searched for slots.
  return page.replace(/"@@artefact@@"|@@(theme|title)@@/g, (_, slot: string = "artefact") => slots[slot]);
}
