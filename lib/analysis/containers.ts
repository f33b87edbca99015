import type { BuildFile } from "../formats/build-file";
import { TOOLCHAINS } from "../toolchains/list";

/** The build with each file that holds others, such as an app package, replaced by those. */
export async function withContainersOpened(files: readonly BuildFile[]): Promise<readonly BuildFile[]> {
  let opened = files;
  for (const toolchain of TOOLCHAINS) opened = (await toolchain.unpack?.(opened)) ?? opened;
  return opened;
}
