import { expect, test } from "vitest";
import { render } from "./render.ts";

// The expected values are what Hugo 0.169 prints.
test.each([
  [
    'apply (slice "my-first-post" "myCamelPost" "HTMLParser is OK" "employee_id" "103" 11 "C++ & C#" "v1.2Beta" "userIDs" "iOS" "") "humanize" "."',
    "[My first post My camel post HTML parser is OK Employee ID 103rd 11th C & c# V1.2 beta User IDS I os ]",
  ],
  [
    'apply (slice "post" "posts" "BlogEntry" "my-child" "Person" "news" "video" "photo" "status" "leaf" "day" "idea" "FAQ" "2024" "box" "STORY" "About Me") "pluralize" "."',
    "[posts posts BlogEntries my-children People news videoes photos statuses leaves days idea FAQs 2024s boxes STORYs About Mes]",
  ],
  [
    'apply (slice "cats" "categories" "People" "boxes" "news" "statuses" "archives" "class" "movies" "tags") "singularize" "."',
    "[cat category Person box news status archive class movie tag]",
  ],
])("%s", async (expression, expected) => expect(await render(`{{ print (${expression}) }}`)).toBe(expected));
