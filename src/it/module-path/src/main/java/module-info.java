/** Needs no flags, and none of certrealm's own dependencies by name. */
module example {
  requires dev.certrealm;
}
