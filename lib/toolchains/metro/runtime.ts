const RUNTIME = /^(__prelude__|polyfill:)/;

export const isMetroRuntime = (path: string): boolean => RUNTIME.test(path);
