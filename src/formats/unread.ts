import { isGraphml, opening } from "./sniff.js";

/** Formats that people have graphs in, and that have no reader here. */
const UNREAD = [
  {
    name: "GEXF",
    extensions: [".gexf"],
    start: /^(?:<[?!][^<]*)*<(?:\w+:)?gexf[\s>]/,
    advice: `Export it from Gephi as GraphML, or convert it with networkx: ${throughNetworkx("read_gexf('in.gexf')")}`,
  },
  {
    name: "GML",
    extensions: [".gml"],
    start: /^(?:(?:Creator|Version)[ \t][^\r\n]*\s+){0,2}graph\s*\[\s*(?:\w+\s|\]|#)/,
    advice: `Convert it with networkx: ${throughNetworkx("read_gml('in.gml', label=None)")}`,
  },
  {
    name: "Turtle",
    extensions: [".ttl", ".nt"],
    start: /^(?:@?prefix\s+[\w.-]*:\s*<|@?base\s+<|(?:<\w+:[^\s<>]*>|_:\w+)\s+(?:<\w+:|a\s))/i,
    advice: `Convert it to a table with rdflib: python -c "import csv, rdflib; csv.writer(open('out.csv', 'w', newline='', encoding='utf-8')).writerows([('subject', 'predicate', 'object'), *rdflib.Graph().parse('in.ttl')])"`,
  },
];

/** By way of JSON, since networkx cannot write the nested attributes of these formats as GraphML. */
function throughNetworkx(call: string): string {
  return `python -c "import json, networkx as nx; json.dump(nx.node_link_data(nx.${call}), open('out.json', 'w'))"`;
}

/**
 * What to say of a file in a format that has no reader, such as "is GEXF, which cannot be read. …". The extension has its
 * dot. It does not count for GraphML, which is often saved as `.gml`.
 */
export function unreadFormat(text: string, extension: string): string | undefined {
  const start = opening(text);
  const format =
    UNREAD.find((each) => each.start.test(start)) ??
    (isGraphml(text)
      ? undefined
      : UNREAD.find(({ extensions }) => extensions.includes(extension.toLowerCase())));
  return format && `is ${format.name}, which cannot be read. ${format.advice}`;
}
