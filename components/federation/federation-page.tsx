"use client";

import { Network } from "lucide-react";
import Link from "next/link";
import { useQueryStates } from "nuqs";
import { type ReactNode } from "react";
import { useApi } from "@/lib/client/api";
import { useSession } from "@/lib/client/auth";
import { givenByInput } from "@/lib/client/dropped-files";
import { FEDERATION_QUERY } from "@/lib/client/federation-state";
import { useOpenFiles } from "@/lib/client/file-intake";
import { SAMPLE_FEDERATION } from "@/lib/client/local-builds";
import { Shell } from "../shell/shell";
import { buttonClass, FileButton } from "../ui/button";
import { Notice } from "../ui/notice";
import { ChosenBuilds } from "./chosen-builds";
import { TeamGraph } from "./team-graph";

export function FederationPage(): ReactNode {
  const [{ builds }, setState] = useQueryStates(FEDERATION_QUERY, { history: "push" });
  const open = useOpenFiles();
  const session = useSession().data;
  const choices = useApi("GET /federation/choices", {}, { enabled: Boolean(session?.user) }).data;
  const add = (files: FileList): void =>
    open(givenByInput(files), (...ids) => void setState({ builds: [...builds, ...ids.map((id) => `local:${id}`)] }));
  const adder = (
    <FileButton isFolder look={builds.length ? "plain" : "primary"} onFiles={add}>
      Add an app’s folder
    </FileButton>
  );
  if (builds.length)
    return <ChosenBuilds keys={builds} adder={adder} onChange={(keys) => void setState({ builds: keys })} />;
  return (
    <Shell title="Federation">
      {choices?.teams.length ? (
        <TeamGraph
          teams={choices.teams}
          actions={
            <FileButton isFolder onFiles={add}>
              Graph local folders
            </FileButton>
          }
        />
      ) : (
        <Notice
          icon={<Network aria-hidden />}
          title="See what will break before it is deployed"
          action={
            <div className="row">
              {adder}
              <Link href={SAMPLE_FEDERATION} className={buttonClass()}>
                Open the sample
              </Link>
            </div>
          }
        >
          Drop the output folders of several federated apps together, as they are deployed. Or upload each app to a
          project, and this page shows your team’s graph.
        </Notice>
      )}
    </Shell>
  );
}
