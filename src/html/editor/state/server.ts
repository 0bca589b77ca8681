const PATIENCE_MILLISECONDS = 30_000;
const STOPPED =
  'The command "artefact edit" has stopped, or does not answer. This page cannot reach a later run, so download any unsaved edits and copy them over the file';

/** Asks the server that sent this page. The route is relative, so it carries the secret in the page's address. */
export async function ask<Reply>(route: "sync" | "layout", request: unknown): Promise<Reply> {
  const response = await fetch(route, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(request),
    signal: AbortSignal.timeout(PATIENCE_MILLISECONDS),
  }).catch(() => undefined);
  // A server that does not know the secret is a later run of the command.
  if (!response || response.status === 403) throw new Error(STOPPED);
  if (!response.ok) throw new Error(await response.text());
  return (await response.json()) as Reply;
}
