import type { ReactNode } from "react";
import { StoredBuildPage } from "@/components/build-page/stored-build-page";

export default async function Page({ params }: { params: Promise<{ id: string }> }): Promise<ReactNode> {
  return <StoredBuildPage id={(await params).id} />;
}
