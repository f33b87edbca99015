import { isReactNative } from "../../report/react-native";
import { describeSizes, totalOf } from "../../report/sizes";
import { listOf } from "../../util/wording";
import { defineFinder } from "./context";

const POLYFILL =
  /^(core-js(-pure)?|regenerator-runtime|whatwg-fetch|es[56]-(shim|promise)|abort-controller|intersection-observer|@babel\/polyfill|@webcomponents\/.*|.*polyfills?)$/;
// React Native and Expo bring these themselves, and no setting removes them.
const PART_OF_REACT_NATIVE = /^(regenerator-runtime|whatwg-fetch|abort-controller|web-streams-polyfill)$/;
// Metro puts this one before every bundle, on the web too.
const PREPENDED_BY_METRO = "@react-native/js-polyfills";
const CURE_ON_THE_WEB =
  "If you no longer serve the engines that need them, narrow your targets (browserslist), or load them only where a feature is missing.";
const CURE_IN_AN_APP = "Remove the imports of those whose features your React Native version has itself.";
const SMALLEST = 2000;
const SMALLEST_WARNING = 30_000;

export const polyfills = defineFinder(["polyfills"], ({ files, packages }) => {
  const isNative = isReactNative(files);
  const isOptional = (name: string): boolean =>
    name !== PREPENDED_BY_METRO && !(isNative && PART_OF_REACT_NATIVE.test(name));
  const found = packages.filter(({ name }) => POLYFILL.test(name) && isOptional(name));
  const cost = totalOf(found);
  if (cost.bytes < SMALLEST) return [];
  const message = `Polyfills take ${describeSizes(cost)}: ${listOf(
    found.map(({ name }) => name),
    5,
  )}. ${isNative ? CURE_IN_AN_APP : CURE_ON_THE_WEB}`;
  return [
    {
      code: "polyfills",
      severity: cost.bytes >= SMALLEST_WARNING ? "warning" : "info",
      package: found[0].name,
      cost,
      message,
    },
  ];
});
