import { type ReactNode, useDeferredValue } from "react";
import { useBuild, useWorkerQuery } from "@/lib/client/open-build";
import { useStackText } from "@/lib/client/use-stack-text";
import { goTo } from "@/lib/client/view-state";
import { plural } from "@/lib/util/wording";
import { ViewLink } from "../build/view-link";
import { ErrorText, Loading } from "../ui/notice";
import { Card, Padded, Page } from "../ui/surfaces";
import { OtherTarget } from "./other-target";
import { ResolvedStack } from "./resolved-stack";
import { StackField } from "./stack-field";

export default function StackView(): ReactNode {
  const [stack, setStack] = useStackText();
  const asked = useDeferredValue(stack.trim());
  const { data, error, isLoading } = useWorkerQuery(
    useBuild(),
    ["stack", asked],
    (session) => session.symbolicate(asked),
    { enabled: asked !== "" },
  );
  return (
    <Page>
      <Card>
        <Padded>
          <StackField value={stack} onChange={(event) => setStack(event.target.value)} />
          <ErrorText error={error} />
        </Padded>
      </Card>
      <OtherTarget stack={asked} />
      {isLoading && <Loading>Resolving…</Loading>}
      {data && (
        <Card
          title="Original stack"
          note={`${data.frames.filter((frame) => frame.source !== null).length} of ${plural(data.frames.length, "frame")} resolved`}
        >
          <ResolvedStack
            result={data}
            linkTo={({ file, line, column }, label) => (
              <ViewLink to={goTo("map", { file, pane: "code", at: `${line}:${column}` })}>{label}</ViewLink>
            )}
          />
        </Card>
      )}
    </Page>
  );
}
