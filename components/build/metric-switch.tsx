import type { ReactNode } from "react";
import { useKeys } from "@/lib/client/use-keys";
import type { Metric } from "@/lib/report/types";
import { Segmented } from "../ui/inputs";

const NAMES: Record<Metric, string> = { bytes: "Raw", gzip: "Gzip", brotli: "Brotli" };

interface MetricSwitchProps<Choice extends Metric> {
  metrics: readonly Choice[];
  metric: Choice;
  onChange(metric: Choice): void;
}

export function MetricSwitch<Choice extends Metric>({
  metrics,
  metric,
  onChange,
}: MetricSwitchProps<Choice>): ReactNode {
  useKeys({ g: () => onChange(metrics[(metrics.indexOf(metric) + 1) % metrics.length]) });
  return (
    <Segmented<Choice>
      label="Size"
      value={metric}
      options={metrics.map((each) => [each, NAMES[each]])}
      onChange={onChange}
    />
  );
}
