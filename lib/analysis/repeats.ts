import { innerPathOf } from "../report/module-keys";
import type { ReportFile, ReportModule } from "../report/types";
import { groupBy, maxBy, sumOf } from "../util/collections";

/** What would go if a package had one copy: of each file that ships from several copies, all but the largest. */
export function repeatsAmongCopies(files: readonly Pick<ReportFile, "modules">[], name: string): ReportModule[] {
  const modules = files.flatMap((file) => file.modules.filter((module) => module.package === name));
  return [...groupBy(modules, innerPathOf).values()].flatMap((alike) => {
    const copies = [...groupBy(alike, ({ packageRoot }) => packageRoot).values()];
    const largest = maxBy(copies, (copy) => sumOf(copy, ({ bytes }) => bytes));
    return copies.filter((copy) => copy !== largest).flat();
  });
}
