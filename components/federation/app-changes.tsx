import type { ReactNode } from "react";
import { compareFederations } from "@/lib/federation/compare";
import { federate } from "@/lib/federation/federate";
import type { FederationApp } from "@/lib/report/federation-app";
import { FederationChanges } from "./changes";

export default function AppChanges({ base, head }: { base: FederationApp; head: FederationApp }): ReactNode {
  return (
    <FederationChanges changes={compareFederations(federate([base]), federate([head]))} note="Of this app by itself" />
  );
}
