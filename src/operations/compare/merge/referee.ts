export type { Three, Winner } from "./three-way.js";
