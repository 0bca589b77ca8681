const words = (text: string) => new Set(text.split(/\s+/));

/** Graphviz's attributes that only say how to draw. https://graphviz.org/doc/info/attrs.html */
export const STYLING =
  words(`area arrowhead arrowsize arrowtail color colorscheme constraint decorate distortion edgetarget
  fillcolor fixedsize fontcolor fontname fontsize gradientangle head_lp headclip headtarget height imagepos imagescale
  labelangle labeldistance labelfloat labelfontcolor labelfontname labelfontsize labelloc labeltarget layer len lhead lp ltail
  margin minlen nojustify ordering orientation penwidth peripheries pin pos radius rects regular root samehead sametail
  samplepoints shape shapefile showboxes sides skew sortv style tail_lp tailclip tailtarget target vertices width xlp z group
  _draw_ _ldraw_ _hdraw_ _tdraw_ _hldraw_ _tldraw_`);

/** Those that may also say something about the thing that is drawn, and so are read as properties. */
export const DESCRIPTIVE =
  words(`URL class comment dir edgeURL edgehref edgetooltip headURL headhref headlabel headport headtooltip
  href id image key label labelURL labelhref labeltooltip tailURL tailhref taillabel tailport tailtooltip tooltip weight xlabel`);

/** Those whose value is drawn as text, with escapes or as HTML. */
export const TEXTS = words("label xlabel headlabel taillabel tooltip");

/** The nearest text that a quoted string can hold: it has no way to put a backslash before a quote or a line end. */
export function nearestInDot(text: string): string {
  return /[\\\p{Cc}]/u.test(text) ? text.replace(/(?![\n\t])\p{Cc}|\\(?=["\n]|$)/gu, "\ufffd") : text;
}
