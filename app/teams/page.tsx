import type { ReactNode } from "react";
import { TeamsPage } from "@/components/team/teams-page";

export default function Page(): ReactNode {
  return <TeamsPage />;
}
