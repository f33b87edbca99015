-- DropIndex
DROP INDEX "Build_status_idx";

-- AlterTable
ALTER TABLE "Build" ADD COLUMN     "analyzerVersion" INTEGER NOT NULL DEFAULT 0,
ADD COLUMN     "targets" JSONB NOT NULL DEFAULT '[]';

-- AlterTable
ALTER TABLE "StoredReport" DROP CONSTRAINT "StoredReport_pkey",
ADD COLUMN     "target" TEXT NOT NULL DEFAULT '',
ADD CONSTRAINT "StoredReport_pkey" PRIMARY KEY ("buildId", "target");

-- AlterTable
ALTER TABLE "PackageCopy" DROP CONSTRAINT "PackageCopy_pkey",
ADD COLUMN     "target" TEXT NOT NULL DEFAULT '',
ADD CONSTRAINT "PackageCopy_pkey" PRIMARY KEY ("buildId", "target", "name", "index");

-- CreateIndex
CREATE INDEX "Build_status_analyzerVersion_idx" ON "Build"("status", "analyzerVersion");

-- The reports that exist are of whole builds. They are made again, target by target, and until then keep their sizes.
UPDATE "Build" SET "analyzerVersion" = "StoredReport"."analyzerVersion", "attempts" = 0
FROM "StoredReport" WHERE "buildId" = "Build"."id";

-- Where the files are kept was recorded in the words of a message.
UPDATE "Setting" SET "value" = CASE
  WHEN "value" = 'the database' THEN 'postgres'
  ELSE regexp_replace("value", '^the S3 bucket ', 's3:') END
WHERE "key" = 'storage-place';
