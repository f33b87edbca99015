// What gives away the platform of a crash: the bundle's name, the app's folder, or the native side's exception.
const SIGNS: [platform: string, sign: RegExp][] = [
  ["android", /\bindex\.android\.bundle|\/data\/(user\/\d+|data)\/|\bcom\.facebook\.react\b|\bAndroidRuntime\b/],
  ["ios", /\bmain\.jsbundle|\bindex\.ios\.bundle|\/var\/(mobile|containers)\/|\bRCTFatal/],
];

/** The platform that a React Native app's crash is from, if the text tells of exactly one. */
export function platformOf(text: string): string | null {
  const found = SIGNS.filter(([, sign]) => sign.test(text));
  return found.length === 1 ? found[0][0] : null;
}

const DEVICE_BUNDLE = /\.(bundle|jsbundle|hbc)\b|\/\.expo-internal\//;

/** Whether frames with these files, or with none, may be from an app's bundle of whatever name. */
export const mayNameAnyBundle = (files: readonly string[]): boolean =>
  !files.length || files.some((file) => DEVICE_BUNDLE.test(file));
