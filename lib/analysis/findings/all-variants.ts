import { describeChunk } from "../../report/chunk-name";
import { describeSizes, totalOf } from "../../report/sizes";
import type { Finding } from "../../report/types";
import { formatCount } from "../../util/wording";
import { findVariantSets, typicalMember } from "../variants";
import { defineFinder } from "./context";
import { severityOfCost } from "./severity";

const SMALLEST = 5000;
const SMALLEST_WARNING = 30_000;

export const allVariants = defineFinder(["all-variants"], ({ files }) =>
  files.flatMap((file) =>
    findVariantSets(file.modules).flatMap((set): Finding<"all-variants">[] => {
      const kept = typicalMember(set);
      const cost = totalOf([...set.members].flatMap(([name, modules]) => (name === kept ? [] : modules)));
      if (cost.bytes < SMALLEST) return [];
      return [
        {
          code: "all-variants",
          severity: severityOfCost(cost, SMALLEST_WARNING),
          file: file.path,
          ...(set.package && { package: set.package }),
          cost,
          isSaving: true,
          message: `${describeChunk(file)} has ${formatCount(set.members.size)} ${set.noun} of ${set.package ?? set.folder}. Keeping one would save ${describeSizes(cost)}. Import only those that you need, each by its own path, or load the one that a user needs with import().`,
        },
      ];
    }),
  ),
);
