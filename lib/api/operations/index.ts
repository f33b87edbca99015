import { buildOperations } from "./builds";
import { projectOperations } from "./projects";
import { serviceOperations } from "./service";
import { mapOperations } from "./maps";
import { releaseOperations } from "./releases";
import { federationOperations } from "./federation";
import { shareOperations } from "./shares";
import { teamOperations } from "./teams";

export const operations = {
  ...projectOperations,
  ...buildOperations,
  ...releaseOperations,
  ...mapOperations,
  ...federationOperations,
  ...shareOperations,
  ...teamOperations,
  ...serviceOperations,
};
