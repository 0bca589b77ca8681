import type { JsonObject, JsonValue } from "../model/types.js";
import { getOwn } from "../model/values/properties.js";

/** The settings that arrows.app fills into the style of every drawing that it saves. */
const DEFAULTS: JsonObject = {
  "font-family": "sans-serif",
  "background-color": "#ffffff",
  "background-image": "",
  "background-size": "100%",
  "node-color": "#ffffff",
  "border-width": 4,
  "border-color": "#000000",
  radius: 50,
  "node-padding": 5,
  "node-margin": 2,
  "outside-position": "auto",
  "node-icon-image": "",
  "node-background-image": "",
  "icon-position": "inside",
  "icon-size": 64,
  "caption-position": "inside",
  "caption-max-width": 200,
  "caption-color": "#000000",
  "caption-font-size": 50,
  "caption-font-weight": "normal",
  "label-position": "inside",
  "label-display": "pill",
  "label-color": "#000000",
  "label-background-color": "#ffffff",
  "label-border-color": "#000000",
  "label-border-width": 4,
  "label-font-size": 40,
  "label-padding": 5,
  "label-margin": 4,
  directionality: "directed",
  "detail-position": "inline",
  "detail-orientation": "parallel",
  "arrow-width": 5,
  "arrow-color": "#000000",
  "margin-start": 5,
  "margin-end": 5,
  "margin-peer": 20,
  "attachment-start": "normal",
  "attachment-end": "normal",
  "relationship-icon-image": "",
  "type-color": "#000000",
  "type-background-color": "#ffffff",
  "type-border-color": "#000000",
  "type-border-width": 0,
  "type-font-size": 16,
  "type-padding": 5,
  "property-position": "outside",
  "property-alignment": "colon",
  "property-color": "#000000",
  "property-font-size": 16,
  "property-font-weight": "normal",
};

/** Whether a setting has the value that arrows.app would fill in by itself. */
export function isDefaultSetting(key: string, value: JsonValue | undefined): boolean {
  return value !== undefined && getOwn(DEFAULTS, key) === value;
}

/** The settings that someone chose. Without the rest, the drawing looks the same in the app. */
export function chosenSettings(style: JsonObject = {}): JsonObject {
  return Object.fromEntries(Object.entries(style).filter(([key, value]) => !isDefaultSetting(key, value)));
}
