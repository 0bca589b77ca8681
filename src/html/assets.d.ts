/** The viewer's page, with its script and styles inlined by scripts/viewer-page.mjs at build time. */
declare module "virtual:viewer-page" {
  const page: string;
  export default page;
}
