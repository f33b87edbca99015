/** The address of a build's or a comparison's page, showing one target. Without one, it shows the default. */
export function withTarget(address: string, target: string | null | undefined): string {
  if (!target) return address;
  return `${address}${address.includes("?") ? "&" : "?"}target=${encodeURIComponent(target.toWellFormed())}`;
}
