import { useQuery, useQueryClient } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useBuild } from "@/lib/client/open-build";
import { asTarget } from "@/lib/client/use-target";
import { defaultTargetOf } from "@/lib/report/targets";
import { reportOfStack } from "@/lib/symbolicate/target-of-stack";
import { ViewLink } from "../build/view-link";
import { buttonClass } from "../ui/button";
import { Card, Padded } from "../ui/surfaces";

/** Leads to the target whose files a stack names, if that is not the one shown. */
export function OtherTarget({ stack }: { stack: string }): ReactNode {
  const build = useBuild();
  const client = useQueryClient();
  const { report } = build;
  const { data: target } = useQuery({
    queryKey: ["target-of-stack", build.key, stack],
    async queryFn() {
      const found = await reportOfStack(stack, report, async (name) => (await asTarget(client, build, name)).report);
      return found.target;
    },
    enabled: stack !== "",
    staleTime: Infinity,
  });
  if (!target || target === report.target) return null;
  return (
    <Card>
      <Padded>
        <div className="row">
          <p role="status">
            This stack names files of <strong>{target}</strong>, not of {report.target}.
          </p>
          <ViewLink
            to={{ target: target === defaultTargetOf(report) ? null : target }}
            className={`${buttonClass()} push`}
          >
            Resolve it in {target}
          </ViewLink>
        </div>
      </Padded>
    </Card>
  );
}
