<#-- The way back is in footer.ftl, which also has one for a link that names no client. -->
<#import "template.ftl" as layout>
<@layout.registrationLayout displayMessage=false; section>
  <#if section = "header">
    ${msg("errorTitle")}
  <#elseif section = "form">
    <div id="kc-error-message">
      <p>${kcSanitize(message.summary)?no_esc}</p>
      <#if traceId??><p>${msg("traceIdSupportMessage", traceId)}</p></#if>
    </div>
  </#if>
</@layout.registrationLayout>
