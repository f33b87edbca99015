import { buildOperations } from "./builds";
import { federationOperations } from "./federation";
import { mapOperations } from "./maps";
import { projectOperations } from "./projects";
import { releaseOperations } from "./releases";
import { savingsOperations } from "./savings";
import { serviceOperations } from "./service";
import { shareOperations } from "./shares";
import { teamOperations } from "./teams";

export const operations = {
  ...projectOperations,
  ...buildOperations,
  ...releaseOperations,
  ...savingsOperations,
  ...mapOperations,
  ...federationOperations,
  ...shareOperations,
  ...teamOperations,
  ...serviceOperations,
};

export type Operations = typeof operations;

/** As in "GET /builds/{id}". */
export type OperationKey = keyof Operations;
