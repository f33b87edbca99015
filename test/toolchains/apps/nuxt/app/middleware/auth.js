import { rules } from "../lib/rules";

export default defineNuxtRouteMiddleware(() => {
  globalThis.rules = rules;
});
