import { fromArrows } from "../../src/index.js";
import { fixture } from "./graphs.js";
import { PATH, repository } from "./repository.js";
import { format } from "./two-people.js";

/** One of the files that arrows.app itself exported. */
export const exported = (name) => fixture(`drawings/${name}.json`).toString();
export const read = (text) => fromArrows(text).unwrap();
export const named = ({ graph }, name) => graph.nodes.find(({ properties }) => properties.name === name);
export const detailsOf = ({ uuid, title, description, baseLabel, style, metadata }) => ({
  uuid,
  title,
  description,
  baseLabel,
  style,
  metadata,
});
/** A drawing of some services, in normal form. */
export const ARCH = format(exported("arch"));

/** A repository, with no drivers, in which a text is committed. */
export function committed(text) {
  const repo = repository({ [PATH]: text }, () => ({ status: 0 }));
  repo.commit();
  return Object.assign(repo, {
    fmt: (next, ...flags) => [repo.write(next), repo.run("fmt", PATH, ...flags)][1],
  });
}
