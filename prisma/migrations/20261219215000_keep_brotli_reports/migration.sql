-- AlterTable
ALTER TABLE "StoredReport" ADD COLUMN     "brotli" BYTEA;
