<#-- Keycloak's own says its message twice. The way back is in footer.ftl. -->
<#import "template.ftl" as layout>
<@layout.registrationLayout displayMessage=false; section>
  <#if section = "header">
    <#if messageHeader??>${kcSanitize(msg(messageHeader))?no_esc}<#else>${message.summary}</#if>
  <#elseif section = "form">
    <div id="kc-info-message">
      <#if messageHeader??><p>${message.summary}</p></#if>
      <#list requiredActions![] as action><p>${msg("requiredAction." + action)}</p></#list>
      <#assign next = pageRedirectUri!actionUri!"">
      <#if next?has_content && !skipLink??>
        <a id="proceed" class="${properties.kcButtonPrimaryClass} ${properties.kcButtonBlockClass}" href="${next}">${msg("proceedWithAction")}</a>
      </#if>
    </div>
  </#if>
</@layout.registrationLayout>
