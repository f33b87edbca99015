import { Script } from "./script";
import { isCall, literalOf, startOf } from "./syntax";

const SOURCE_URL = "//# sourceURL=";

/** Development builds hold each module as a string for `eval`. This gives the script with the code in its place. */
export function unwrapEvals(script: Script): Script {
  const parts: string[] = [];
  let end = 0;
  for (const call of script.calls) {
    if (call.callee.type !== "Identifier" || call.callee.name !== "eval") continue;
    const [argument] = call.arguments;
    // Under Trusted Types the string first passes through a function.
    const code = literalOf(isCall(argument) ? argument.arguments[0] : argument);
    if (typeof code !== "string" || !code.includes(SOURCE_URL) || call.parent?.type !== "ExpressionStatement") continue;
    parts.push(script.text.slice(end, startOf(call)), `{${code}\n}`);
    end = call.range?.[1] ?? end;
  }
  return parts.length ? new Script(script.path, parts.join("") + script.text.slice(end), false) : script;
}
