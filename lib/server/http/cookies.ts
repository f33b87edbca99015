/** Our own cookies hold nothing that needs escaping. */
export function cookieIn(headers: Headers | undefined, name: string): string | undefined {
  const pairs = headers?.get("cookie")?.split(/;\s*/);
  return pairs?.find((pair) => pair.startsWith(`${name}=`))?.slice(name.length + 1);
}
