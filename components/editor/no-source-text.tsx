import { FileQuestion } from "lucide-react";
import type { ReactNode } from "react";
import { Notice } from "../ui/notice";

/** Stands where an editor would. The children say why there is none. */
export const NoSourceText = ({ children }: { children: ReactNode }): ReactNode => (
  <Notice icon={<FileQuestion aria-hidden />} title="No source text">
    {children}
  </Notice>
);
