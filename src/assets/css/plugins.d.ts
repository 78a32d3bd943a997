declare module "@tailwindcss/forms";
