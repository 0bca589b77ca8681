import { extname } from "node:path";
import { unreadFormat } from "../../formats/unread.js";
import { isExtensionOfFormat, writerFor } from "../formats.js";
import { say } from "../terminal/report.js";

const UNWRITTEN_PICTURE = /^\.(?:a?png|jpe?g|gif|webp|avif|heic|bmp|ico|tiff?|pdf|e?ps|emf|wmf|svgz)$/i;

/** Warns if a file's extension promises another format than the one that was written to it. A diff's format may be `"text"`. */
export function warnOfMisleadingName(path: string, format: string): void {
  const extension = extname(path);
  const content = format === "text" ? "plain text" : `the format "${format}"`;
  if (UNWRITTEN_PICTURE.test(extension)) {
    say(
      "warning",
      `${path}: this command cannot draw a ${extension} picture, so the file will hold ${content}. For a picture, give -o name.svg.`,
    );
  } else if (promisesOtherFormat(extension.toLowerCase(), format)) {
    const advice = format === "text" ? " A diff can also be written as .mmd, .md, .svg or .html." : "";
    say("warning", `${path}: holds ${content}, which is not what a ${extension} file should hold.${advice}`);
  }
}

function promisesOtherFormat(extension: string, format: string): boolean {
  if (format === "text" && extension === ".md") return false;
  const { extensions = [], alsoFits = [] } = writerFor(format, "") ?? {};
  if ([...extensions, ...alsoFits].includes(extension)) return false;
  return isExtensionOfFormat(extension) || unreadFormat("", extension) !== undefined;
}
