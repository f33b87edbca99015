"use client";

import { HardDrive } from "lucide-react";
import type { ReactNode } from "react";
import { useSession } from "@/lib/client/auth";
import { useLocalBuild } from "@/lib/client/build-data";
import { Shell } from "../shell/shell";
import { Badge } from "../ui/marks";
import { Await } from "../ui/notice";
import { BuildViews } from "./build-views";
import { CompareButton } from "./compare-button";
import { SaveToProject } from "./save-to-project";

export function LocalBuildPage({ id }: { id: string }): ReactNode {
  const build = useLocalBuild(id);
  const hasStorage = useSession().data?.hasStorage ?? true;
  return (
    <Shell
      title={build.data?.name}
      aside={
        build.data && (
          <Badge icon={<HardDrive aria-hidden />}>{hasStorage ? "Only in this browser" : "Only on this machine"}</Badge>
        )
      }
    >
      <Await query={build} what="the build">
        {(data) => (
          <BuildViews
            key={id}
            data={data}
            actions={
              <>
                <CompareButton base={id === "sample" ? "local:sample-previous" : null} />
                {hasStorage && <SaveToProject />}
              </>
            }
          />
        )}
      </Await>
    </Shell>
  );
}
