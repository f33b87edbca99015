-- AlterTable
ALTER TABLE "StoredReport" ADD COLUMN     "graph" BYTEA;
