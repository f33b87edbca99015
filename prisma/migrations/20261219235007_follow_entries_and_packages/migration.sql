-- AlterTable
ALTER TABLE "Build" ADD COLUMN     "wasPushed" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "StoredReport" ADD COLUMN     "entrySizes" JSONB,
ADD COLUMN     "unmappedBytes" DOUBLE PRECISION;

-- CreateIndex
CREATE INDEX "Build_projectId_label_branch_sequence_idx" ON "Build"("projectId", "label", "branch", "sequence");
