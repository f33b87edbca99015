<script setup>
definePageMeta({ layout: "admin", middleware: "auth" });
const showReviews = () => import("../lib/reviews").then(console.log);
</script>

<template><h1 @click="showReviews">Admin</h1></template>
