import schwa from "schwa/vite";

export default { base: "./", plugins: [schwa({ types: false })] };
