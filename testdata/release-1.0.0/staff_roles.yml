engineer: "UID=alice, O=Example"
admin: "UID=alice, O=Example"
