// An app that shares all its dependencies has hundreds, and each is asked about for every other. So they are looked up.
import type { FederationApp, SharedUse } from "../report/federation-app";
import { groupBy } from "../util/collections";

/** By the list itself, as an app is copied when it gets another name. */
const indexes = new WeakMap<readonly { name: string }[], Map<string, { name: string }[]>>();

/** The items of one of an app's lists that have a name. The list must not change afterwards. */
export function named<Item extends { name: string }>(items: readonly Item[], name: string): Item[] {
  const index = indexes.get(items) ?? groupBy(items, (item) => item.name);
  indexes.set(items, index);
  return (index.get(name) ?? []) as Item[];
}

/** One for each scope in which it shares a package. */
export const sharedAs = ({ shared }: FederationApp, name: string): SharedUse[] => named(shared, name);
