import { Unlink } from "lucide-react";
import type { ReactNode } from "react";
import { Shell } from "@/components/shell/shell";
import { Notice } from "@/components/ui/notice";

export default function Page(): ReactNode {
  return (
    <Shell title="Share link">
      <Notice icon={<Unlink aria-hidden />} title="This link no longer works">
        It has expired or been revoked, or its build has been deleted. Ask whoever sent it for a new one.
      </Notice>
    </Shell>
  );
}
