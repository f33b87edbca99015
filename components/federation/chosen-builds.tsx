import { X } from "lucide-react";
import { type ReactNode, useMemo } from "react";
import { useBuildsByKey } from "@/lib/client/build-data";
import type { BuildData } from "@/lib/client/open-build";
import { federate } from "@/lib/federation/federate";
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

function ChosenGraph({ builds, adder, onChange }: ChosenProps & { builds: BuildData[] }): ReactNode {
  // A later build of an app takes the place of an earlier one.
  const apps = useMemo(
    () => [
      ...new Map(
        builds.flatMap(({ key, report }) =>
          report.federation ? [[report.federation.name, { ...report.federation, build: key }] as const] : [],
        ),
      ).values(),
    ],
    [builds],
  );
  const federation = useMemo(() => federate(apps), [apps]);
  return (
    <>
      <Toolbar>
        {builds.slice(0, 12).map(({ key, name, report }) => (
          <Button
            key={key}
            title="Remove"
            onClick={() => onChange(builds.map((build) => build.key).filter((other) => other !== key))}
          >
            {report.federation?.name ?? `${name} (not federated)`}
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
