"use client";

import { ExternalLink } from "lucide-react";
import type { ReactNode } from "react";
import type { Permission } from "@/lib/api/permissions";
import type { BuildWithPermissions } from "@/lib/api/schemas";
import { api, useAction } from "@/lib/client/api";
import { buildNameOf, useBuildInfo, useStoredBuild } from "@/lib/client/build-data";
import { PrivatePage } from "../account/private-page";
import { BuildBadges } from "../build/build-badges";
import { ShareButton } from "../share/share-button";
import { Shell } from "../shell/shell";
import { buttonClass } from "../ui/button";
import { ConfirmButton } from "../ui/confirm-button";
import { Time } from "../ui/marks";
import { Await, Failure, Loading } from "../ui/notice";
import { BaselineCard } from "./baseline-card";
import { BuildViews } from "./build-views";
import { CompareButton } from "./compare-button";
import { Environments } from "./environments";

export function StoredBuildPage({ id }: { id: string }): ReactNode {
  const retry = useAction(() => api.call("POST /builds/{id}/retry", { id }));
  return (
    <PrivatePage query={useBuildInfo(id)} what="this build">
      {(info) => (
        <Shell
          title={buildNameOf(info)}
          parents={
            info.permissions.includes("summary") ? [{ name: info.project, href: `/projects/${info.project}` }] : []
          }
          aside={
            <>
              <BuildBadges info={info} />
              <span className="faint">
                <Time at={info.createdAt} />
              </span>
              {info.status === "failed" && info.permissions.includes("manage") && <DeleteBuild info={info} />}
            </>
          }
        >
          {info.status === "queued" && (
            <Loading>
              The build is safely stored, and is being analysed. This page will show it when it is ready.
            </Loading>
          )}
          {info.status === "failed" && (
            <Failure
              title="This build could not be analysed"
              error={retry.error ?? { message: info.error ?? "" }}
              onRetry={() => retry.mutate(undefined)}
            />
          )}
          {info.status === "ready" && <ReadyBuild key={id} info={info} />}
        </Shell>
      )}
    </PrivatePage>
  );
}

function DeleteBuild({ info: { id, project } }: { info: BuildWithPermissions }): ReactNode {
  const remove = async (): Promise<void> => {
    await api.call("DELETE /builds/{id}", { id });
    window.location.assign(new URL(`/projects/${project}`, window.location.origin));
  };
  return (
    <ConfirmButton label="Delete" look="quiet" question="Delete this build?" action={remove}>
      Its report, files and share links go for good.
    </ConfirmButton>
  );
}

function ReadyBuild({ info }: { info: BuildWithPermissions }): ReactNode {
  const may = (permission: Permission): boolean => info.permissions.includes(permission);
  const actions = (
    <>
      {info.ciUrl && (
        <a href={info.ciUrl} rel="noreferrer" className={buttonClass()}>
          CI run
          <ExternalLink aria-hidden />
        </a>
      )}
      {may("upload") && <Environments info={info} />}
      {may("manage") && <ShareButton id={info.id} />}
      <CompareButton />
      {may("manage") && <DeleteBuild info={info} />}
    </>
  );
  return (
    <Await query={useStoredBuild(info)} what="the report">
      {(data) => <BuildViews data={data} actions={actions} banner={may("summary") && <BaselineCard info={info} />} />}
    </Await>
  );
}
