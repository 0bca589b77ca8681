/** The viewer's page, with its script and styles inlined by scripts/pages.mjs at build time. */
declare module "virtual:viewer-page" {
  const page: string;
  export default page;
}

/** The same page with the editor in it. Only the command carries this one. */
declare module "virtual:editor-page" {
  const page: string;
  export default page;
}
