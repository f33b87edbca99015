// Monaco is several megabytes, and is fetched when code is first shown.
import { lazy, type ReactNode, Suspense } from "react";
import { Loading } from "../ui/notice";
import type { CodeViewProps } from "./code-view";
import type { DiffViewProps } from "./diff-view";

const LazyCodeView = lazy(() => import("./code-view"));
const LazyDiffView = lazy(() => import("./diff-view"));
const fallback = <Loading>Loading the editor…</Loading>;

export const CodeView = (props: CodeViewProps): ReactNode => (
  <Suspense fallback={fallback}>
    <LazyCodeView {...props} />
  </Suspense>
);
export const DiffView = (props: DiffViewProps): ReactNode => (
  <Suspense fallback={fallback}>
    <LazyDiffView {...props} />
  </Suspense>
);
