package example;

import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import dev.certrealm.testing.PkiMockMvc;
import dev.certrealm.testing.TestCa;
import jakarta.servlet.Filter;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.context.WebApplicationContext;

@SpringBootTest
class MockMvcTest {
  static final TestCa CA = TestCa.create();
  @TempDir static Path folder;

  @DynamicPropertySource
  static void useTheTestCa(DynamicPropertyRegistry properties) {
    Path ca = CA.writePem(folder.resolve("ca.pem"));
    properties.add("certrealm.realms.staff.certificate-authorities", ca::toString);
  }

  @Test
  void kitNamesTheCaller(@Autowired WebApplicationContext context) throws Exception {
    // By hand, since @AutoConfigureMockMvc is in another package in Boot 3 than in Boot 4.
    Filter security = context.getBean("springSecurityFilterChain", Filter.class);
    MockMvc mvc = MockMvcBuilders.webAppContextSetup(context).addFilters(security).build();

    mvc.perform(get("/admin").with(PkiMockMvc.certificate(CA.issue("CN=alice"))))
        .andExpect(status().isOk());
    mvc.perform(get("/admin").with(PkiMockMvc.user("bob", "guest")))
        .andExpect(status().isForbidden());
    mvc.perform(get("/admin")).andExpect(status().isUnauthorized());
  }
}
