-- AlterTable
ALTER TABLE "Build" ADD COLUMN     "baseBranch" TEXT,
ADD COLUMN     "forkPoint" TEXT,
ADD COLUMN     "mergedRequest" INTEGER,
ADD COLUMN     "resentAt" TIMESTAMPTZ(3),
ADD COLUMN     "rules" JSONB NOT NULL DEFAULT '{}',
ADD COLUMN     "takesAnyAncestor" BOOLEAN NOT NULL DEFAULT false;

-- The builds that are already stored keep the baselines that they have.
UPDATE "Build" SET "takesAnyAncestor" = true;

-- CreateTable
CREATE TABLE "Acceptance" (
    "id" TEXT NOT NULL,
    "breaches" TEXT NOT NULL,
    "reason" TEXT NOT NULL,
    "acceptedBy" TEXT NOT NULL,
    "label" TEXT,
    "commit" TEXT,
    "pullRequest" INTEGER,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "projectId" TEXT NOT NULL,
    "buildId" TEXT,

    CONSTRAINT "Acceptance_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "Acceptance_projectId_pullRequest_idx" ON "Acceptance"("projectId", "pullRequest");

-- CreateIndex
CREATE INDEX "Acceptance_buildId_idx" ON "Acceptance"("buildId");

-- AddForeignKey
ALTER TABLE "Acceptance" ADD CONSTRAINT "Acceptance_projectId_fkey" FOREIGN KEY ("projectId") REFERENCES "Project"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Acceptance" ADD CONSTRAINT "Acceptance_buildId_fkey" FOREIGN KEY ("buildId") REFERENCES "Build"("id") ON DELETE SET NULL ON UPDATE CASCADE;
