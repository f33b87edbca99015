export const DEBUG_FLAG = "--debug";

export const wantsTrace = (): boolean => process.argv.includes(DEBUG_FLAG) || Boolean(process.env.CHUNKSCOPE_DEBUG);
