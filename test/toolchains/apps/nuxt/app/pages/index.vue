<template><h1 class="home">Home</h1></template>

<style scoped>
.home {
  color: green;
}
</style>
