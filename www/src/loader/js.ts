// The operations behind `(schwa js)`. Without them a module reaches only what it is handed.

import { keepLoans } from "./loans.ts";
import type { Part } from "./part.ts";

type Target = Record<PropertyKey, unknown>;

function get(object: Target, ...keys: PropertyKey[]): unknown {
  for (let index = 0; index < keys.length; index++) object = object[keys[index]] as Target;
  return object;
}

export const javaScript: Part = (core) => {
  core.values.loans = keepLoans(core);
  return {
    "js-global": (...keys) => get(globalThis, ...keys),
    "js-get": get,
    "js-reference": (object, ...keys) => new core.Reference(get(object, ...keys)),
    "js-set!"(object, key, value) {
      object[key] = value;
    },
    "js-call"(object, key, ...args) {
      const method = object[key];
      if (typeof method !== "function") throw new TypeError(`js-call: there is no method named ${String(key)}`);
      return Reflect.apply(method, object, args);
    },
    "js-new": (constructor, ...args) => new core.Reference(new constructor(...args)),
    "js-object": (entries) => Object.fromEntries(entries),
    "js-null": () => null,
    "js-null?": (value) => value == null,
    "js->data": (value) => new core.Data(value),
  };
};
