export { type NotebookOptions, type NotebookView, notebook } from "./notebook.js";
export { type HtmlOptions, toHtml } from "./to-html.js";
