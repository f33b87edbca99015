import type { ReactNode } from "react";
import { Join } from "@/components/account/join";

export default function Page(): ReactNode {
  return <Join />;
}
