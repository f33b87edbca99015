-- AlterTable
ALTER TABLE "Build" ADD COLUMN     "wasPushed" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "StoredReport" ADD COLUMN     "entrySizes" JSONB,
ADD COLUMN     "hasLazyGraph" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "unmappedBytes" DOUBLE PRECISION;
