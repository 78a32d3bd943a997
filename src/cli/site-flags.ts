export const SITE_FLAGS = {
  "base-url": { value: "URL", help: "Use this in place of the site's baseURL" },
  environment: { value: "NAME", help: "The configuration environment (default: production)" },
} as const;
