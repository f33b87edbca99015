import type { ReactNode } from "react";
import { useKeys } from "@/lib/client/use-keys";
import type { Metric } from "@/lib/report/types";
import { Segmented } from "../ui/inputs";

export function MetricSwitch({ metric, onChange }: { metric: Metric; onChange(metric: Metric): void }): ReactNode {
  useKeys({ g: () => onChange(metric === "gzip" ? "bytes" : "gzip") });
  return (
    <Segmented<Metric>
      label="Size"
      value={metric}
      options={[
        ["bytes", "Raw"],
        ["gzip", "Gzip"],
      ]}
      onChange={onChange}
    />
  );
}
