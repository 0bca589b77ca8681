import { DRAWING_FORM } from "../../../formats/arrows/form.js";
import { NEW_FILE, writeNormalForm } from "../../../formats/arrows/normal-form/write.js";
import { download } from "../../page/browser.js";
import type { Editor } from "../state/editor.js";
import type { Conflict, Session } from "../state/session.js";
import { isAllSaved, strandedDrafts } from "./drafts.js";

const MOST_REASONS = 8;

interface Props {
  readonly session: Session;
  readonly fileName: string;
}

export function SaveState({ session, fileName }: Props) {
  const [state, words] = saveStateOf(session);
  // While the file is missing, the page does not hear which branch is checked out.
  const branch = session.problem.value ? undefined : session.commit.value.branch;
  return (
    <p id="file">
      <bdi>{fileName}</bdi>
      {branch && branch !== "HEAD" && ` on ${branch}`}{" "}
      <span id="save-state" role="status" data-state={state}>
        {words}
      </span>
    </p>
  );
}

function saveStateOf(session: Session): [state: string, words: string] {
  const isStuck = session.problem.value !== undefined || session.conflict.value !== undefined;
  if (isAllSaved(session)) return isStuck ? ["waiting", "Waiting"] : ["saved", "Saved"];
  if (isStuck) return ["unsaved", "Not saved"];
  return session.isSaved.value ? ["typing", "Not saved yet"] : ["saving", "Saving…"];
}

/** What stands between the page and the file, and what can be done about it. */
export function Notices({ editor, fileName }: { editor: Editor; fileName: string }) {
  const { session, refusal } = editor;
  const [problem, conflict] = [session.problem.value, session.conflict.value];
  const forget = () => {
    refusal.value = undefined;
  };
  return (
    <div id="notices">
      {problem && (
        <div class="notice trouble" role="alert">
          <p>
            {problem.replace(/\.?$/, ".")}{" "}
            {isAllSaved(session)
              ? "All your edits were saved, and the page waits."
              : "Your edits stay in this page, which keeps trying."}
          </p>
          <Download session={session} fileName={fileName} />
        </div>
      )}
      {conflict && <ConflictNotice {...{ session, fileName, conflict }} />}
      <FileNotes session={session} fileName={fileName} />
      <StrandedDrafts />
      {refusal.value && (
        <div class="notice" role="alert">
          <p>{refusal.value}</p>
          <button type="button" onClick={forget}>
            Close
          </button>
        </div>
      )}
    </div>
  );
}

function ConflictNotice({ session, fileName, conflict: { reasons } }: Props & { conflict: Conflict }) {
  const isAnother = reasons.length === 0;
  return (
    <div id="conflict" class="notice trouble" role="alert">
      <div>
        <p>
          {isAnother
            ? `${fileName} now holds another drawing, and this page has edits that are not saved.`
            : `${fileName} has changed in a way that conflicts with your edits. Choose which of these values to keep. Everything else is kept from both.`}
        </p>
        <Lines lines={reasons} />
      </div>
      <div class="toolbar">
        <button type="button" onClick={() => session.settle("ours")}>
          {isAnother ? "Add my edits to it" : "Keep mine"}
        </button>
        <button type="button" onClick={() => session.settle("theirs")}>
          {isAnother ? "Drop my edits" : "Keep the file’s"}
        </button>
        <Download session={session} fileName={fileName} />
      </div>
    </div>
  );
}

function StrandedDrafts() {
  if (strandedDrafts.value.length === 0) return null;
  const forget = () => {
    strandedDrafts.value = [];
  };
  return (
    <div id="stranded-drafts" class="notice trouble" role="alert">
      <div>
        <p>What you were typing was not saved:</p>
        <Lines lines={strandedDrafts.value.toReversed()} />
      </div>
      <button type="button" onClick={forget}>
        Close
      </button>
    </div>
  );
}

function FileNotes({ session, fileName }: Props) {
  const { reformatting, warnings } = session.file.value;
  if (!reformatting && warnings.length === 0) return null;
  return (
    <div id="file-notes" class="notice" role="status">
      <div>
        {reformatting && (
          <p>
            Your next edit will also reformat {fileName}, as “artefact fmt” does, so that git can merge it
            safely.{reformatting.length > 0 && " That command would report:"}
          </p>
        )}
        <Lines lines={[...(reformatting ?? []), ...warnings.map((warning) => `${fileName}: ${warning}`)]} />
      </div>
    </div>
  );
}

function Lines({ lines }: { lines: readonly string[] }) {
  if (lines.length === 0) return null;
  return (
    <ul>
      {lines.slice(0, MOST_REASONS).map((line) => (
        <li key={line}>{line}</li>
      ))}
      {lines.length > MOST_REASONS && <li>and {lines.length - MOST_REASONS} more</li>}
    </ul>
  );
}

function Download({ session, fileName }: Props) {
  const save = () => {
    const form = { ...DRAWING_FORM, captionsAreNames: session.file.value.captionsAreNames };
    download(
      new Blob([writeNormalForm(session.current.value, form, NEW_FILE)]),
      fileName.replace(/(\.\w+)?$/, ".unsaved.arrows"),
    );
  };
  return (
    <button type="button" onClick={save}>
      Download my version
    </button>
  );
}
