import type { ReactNode } from "react";
import { ProjectPage } from "@/components/project/project-page";

export default async function Page({ params }: { params: Promise<{ slug: string }> }): Promise<ReactNode> {
  return <ProjectPage slug={(await params).slug} />;
}
