import type { ReportModule } from "./types";

const LEADING_PARENTS = /^(\.\.\/)*/;

/** Unlike the path, this tells apart two copies of a package that differ only above the project. */
export const moduleKeyOf = ({ path, packageRoot }: ReportModule): string =>
  (LEADING_PARENTS.exec(packageRoot ?? "")?.[0] ?? "") + path;

/** The path below its package's folder, or the whole path of the project's own module. */
export const innerPathOf = (module: ReportModule): string =>
  module.packageRoot ? moduleKeyOf(module).slice(module.packageRoot.length + 1) : module.path;
