import { X } from "lucide-react";
import { useQueryStates } from "nuqs";
import { type ReactNode, useMemo } from "react";
import { useBuildsByKey } from "@/lib/client/build-data";
import { FEDERATION_QUERY, mappingsIn } from "@/lib/client/federation-state";
import type { BuildData } from "@/lib/client/open-build";
import { federate } from "@/lib/federation/federate";
import { identityOf, labelOfFolder } from "@/lib/federation/names";
import type { PlacedApp } from "@/lib/federation/types";
import { PrivatePage } from "../account/private-page";
import { Shell } from "../shell/shell";
import { Button } from "../ui/button";
import { Page, Toolbar } from "../ui/surfaces";
import { FederationView } from "./federation-view";

interface ChosenProps {
  adder: ReactNode;
  onChange(keys: string[]): void;
}

export function ChosenBuilds({ keys, ...props }: ChosenProps & { keys: string[] }): ReactNode {
  return (
    <PrivatePage query={useBuildsByKey(keys)} what="these builds">
      {(builds) => (
        <Shell title="Federation">
          <ChosenGraph builds={builds} {...props} />
        </Shell>
      )}
    </PrivatePage>
  );
}

/** A later build of an app takes the place of an earlier one. */
function appsOf(builds: BuildData[]): PlacedApp[] {
  const apps = builds.flatMap(({ key, name, report }): PlacedApp[] =>
    report.federation ? [{ ...report.federation, build: key, label: labelOfFolder(name) }] : [],
  );
  return [...new Map(apps.map((app) => [identityOf(app), app])).values()];
}

function ChosenGraph({ builds, adder, onChange }: ChosenProps & { builds: BuildData[] }): ReactNode {
  const [{ remotes }] = useQueryStates(FEDERATION_QUERY);
  const federation = useMemo(() => federate(appsOf(builds), mappingsIn(remotes)), [builds, remotes]);
  const nameOf = ({ key, name, report }: BuildData): string =>
    federation.apps.find(({ build }) => build === key)?.name ?? report.federation?.name ?? `${name} (not federated)`;
  return (
    <>
      <Toolbar>
        {builds.slice(0, 12).map((chosen) => (
          <Button
            key={chosen.key}
            title="Remove"
            onClick={() => onChange(builds.map((build) => build.key).filter((other) => other !== chosen.key))}
          >
            {nameOf(chosen)}
            <X aria-hidden />
          </Button>
        ))}
        <span className="push" />
        {adder}
      </Toolbar>
      <Page>
        <FederationView federation={federation} />
      </Page>
    </>
  );
}
