import type { ReactNode } from "react";
import { LocalBuildPage } from "@/components/build-page/local-build-page";

export default async function Page({ params }: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  return <LocalBuildPage id={(await params).id} />;
}
