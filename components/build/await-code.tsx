import type { ReactNode } from "react";
import { useBuild } from "@/lib/client/open-build";
import { useCodeAnalysis, useCodeProgress } from "@/lib/client/use-code-analysis";
import type { CodeAnalysis } from "@/lib/graph/savings/saving";
import { Await, ProgressBar } from "../ui/notice";
import { Padded } from "../ui/surfaces";

/** The graph of the build's code once it is there, and until then how far the parsing has come. */
export function AwaitCode({ children }: { children(analysis: CodeAnalysis): ReactNode }): ReactNode {
  const build = useBuild();
  const query = useCodeAnalysis(build);
  const progress = useCodeProgress(build);
  if (!query.isPending)
    return (
      <Await query={query} what="the graph of the code">
        {children}
      </Await>
    );
  return (
    <Padded>
      <ProgressBar done={progress?.done} text={`Following the code${progress ? ` in ${progress.path}` : ""}…`} />
    </Padded>
  );
}
