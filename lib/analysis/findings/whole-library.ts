import { innerPathOf } from "../../report/module-keys";
import { describeSizes, totalOf } from "../../report/sizes";
import type { Finding, ReportModule } from "../../report/types";
import { defineFinder } from "./context";

interface Library {
  entry: RegExp;
  /** A file that only those versions have in which an entry that ends in `.js` is an ES module. */
  esMark?: RegExp;
  instead: string;
}

/** Packages whose CommonJS entry brings all of them, though they can be taken in parts. */
const LIBRARIES: Record<string, Library> = {
  lodash: { entry: /^lodash(\.min)?\.js$/, instead: 'Import each function ("lodash/debounce"), or use lodash-es' },
  underscore: {
    entry: /^underscore(-umd|-node-f)?(-min)?\.c?js$/,
    instead: 'Import each function ("underscore/modules/debounce")',
  },
  ramda: {
    entry: /^(src\/index|dist\/ramda(\.min)?)\.js$/,
    instead: "Import it as an ES module, or each function by its path",
  },
  rxjs: {
    entry: /^(dist\/cjs\/index|Rx)\.js$/,
    instead: "Import it as an ES module, so that unused operators are dropped",
  },
  "date-fns": {
    entry: /^(locale|index)\.cjs$|^((locale|fp)\/)?index\.js$/,
    esMark: /^(?!index\.|esm\/)[^/]+\.m?js$/,
    instead: 'Import each function or locale ("date-fns/format")',
  },
  "highlight.js": {
    entry: /^lib\/index\.js$/,
    instead: 'Import "highlight.js/lib/core" and register the languages that you need',
  },
  "crypto-js": { entry: /^index\.js$/, instead: 'Import each algorithm ("crypto-js/sha256")' },
  validator: { entry: /^index\.js$/, instead: 'Import each check ("validator/lib/isEmail")' },
  "aws-sdk": {
    entry: /^clients\/browser_default\.js$/,
    instead: 'Import each client ("aws-sdk/clients/s3"), or use the @aws-sdk packages',
  },
  "@mui/icons-material": { entry: /^index\.js$/, instead: 'Import each icon ("@mui/icons-material/Add")' },
};
const SMALLEST = 15_000;

export const wholeLibrary = defineFinder(["whole-library"], ({ files, packages }) =>
  packages.flatMap((found): Finding<"whole-library">[] => {
    const library = Object.hasOwn(LIBRARIES, found.name) && found.bytes >= SMALLEST && LIBRARIES[found.name];
    if (!library) return [];
    const modules = files.flatMap((file) => file.modules.filter((module) => module.package === found.name));
    const esCopies = new Set(
      modules.filter((module) => library.esMark?.test(innerPathOf(module))).map(({ packageRoot }) => packageRoot),
    );
    const isEsModule = ({ path, packageRoot }: ReportModule): boolean =>
      path.endsWith(".js") && esCopies.has(packageRoot);
    const entry = modules.find((module) => library.entry.test(innerPathOf(module)) && !isEsModule(module));
    if (!entry) return [];
    const message = `All of ${found.name} is bundled, ${describeSizes(found)}, because ${innerPathOf(entry)} is CommonJS and cannot be shaken. ${library.instead}.`;
    return [
      {
        code: "whole-library",
        severity: "warning",
        package: found.name,
        module: entry.path,
        cost: totalOf([found]),
        message,
      },
    ];
  }),
);
